"""A venue to try things in: fictional firms, a movable clock, and members that trade by themselves."""
