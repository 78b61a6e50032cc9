"""The main job on one machine: an embedded broker, and workers that die with their launcher."""
