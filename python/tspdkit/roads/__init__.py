"""Truck times and paths on real roads, from the Open Source Routing Machine (OSRM)."""
