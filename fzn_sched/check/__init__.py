"""What each constraint means on fixed values. Shares no code with the engine that it checks."""
