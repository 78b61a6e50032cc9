"""Token charts to analysed charts, and generation. Internal to lexkin."""
