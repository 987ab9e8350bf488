"""The cleaning page, and its tables of what is flagged."""

from spancores_dashboard.pages.cleaning.page import PAGE as PAGE
