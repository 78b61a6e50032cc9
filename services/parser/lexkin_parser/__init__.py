"""Analysed charts to forests, trees and expected counts. Internal to lexkin."""
