@echo off
setlocal
title Install xlsolver
set result=2
if not exist "%~dp0program\python.exe" goto zipped
"%~dp0program\python.exe" -B -m workbook.commands.bundle install
set result=%errorlevel%
goto done

:zipped
echo Unzip it first: right-click the zip file and choose Extract All.
echo Then double-click Install.cmd in the folder that opens.

:done
echo.
pause
exit /b %result%
