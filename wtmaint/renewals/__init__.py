"""Monthly renewal plans for units that wear: their exact costs, and the searches for the best."""
