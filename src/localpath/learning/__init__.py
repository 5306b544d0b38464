"""`auto`: a regression that learns, from the network itself, how to combine the indices."""
