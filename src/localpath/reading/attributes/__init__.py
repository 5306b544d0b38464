"""Reading the nodes' attributes, and matching them to a network's labels."""
