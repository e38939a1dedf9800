"""Fatigue and fracture materials, built in or fitted to coupons."""
