"""What every layer needs: errors and their wording, cores, memory and extras."""
