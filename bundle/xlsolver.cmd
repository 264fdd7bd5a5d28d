@"%~dp0program\python.exe" -m workbook %*
