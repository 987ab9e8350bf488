"""What is shown, the data sets on offer, and the results that several charts share."""
