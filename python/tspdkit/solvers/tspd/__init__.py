"""Methods for the truck with a drone."""
