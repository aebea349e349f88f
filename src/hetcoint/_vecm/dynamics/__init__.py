"""What do the estimates imply: responses, forecasts, common trends, and the relations' stability?"""
