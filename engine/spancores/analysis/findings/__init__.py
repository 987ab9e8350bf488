"""Answers to a researcher's questions: who came back, who took part, with whom, and when."""
