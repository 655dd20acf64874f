"""How fairly does a committee represent the voters?"""
