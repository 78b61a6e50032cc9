"""The bundled English model: data only. See MODEL_CARD.md."""
