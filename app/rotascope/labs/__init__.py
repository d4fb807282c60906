"""One module per lab: a frozen state, and a pure function from state and time to a picture."""
