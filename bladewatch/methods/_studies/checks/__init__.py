"""Could something else than the work explain a change?"""
