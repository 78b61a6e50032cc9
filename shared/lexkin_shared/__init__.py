"""What the stages share: payloads, their codec, the model folder. Internal to lexkin."""
