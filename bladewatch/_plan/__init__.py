"""`bladewatch plan`: how large or long a trial has to be."""
