"""What the kinds of figure are drawn with: panels, scales, marks and legends."""
