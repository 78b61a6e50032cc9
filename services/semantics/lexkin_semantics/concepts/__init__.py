"""The user's decisions laid over the findings. Commands, pages and exports read these."""
