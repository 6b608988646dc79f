"""What a customer sees: their own devices, and the reports shared with them."""
