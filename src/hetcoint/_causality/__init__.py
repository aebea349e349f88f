"""Does one series help to predict another?"""
