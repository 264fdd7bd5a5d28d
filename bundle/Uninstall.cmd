@echo off
setlocal
title Uninstall xlsolver
set "home=%LOCALAPPDATA%\Programs\xlsolver"
if not exist "%home%\program\python.exe" goto absent
cd /d "%LOCALAPPDATA%"
"%home%\program\python.exe" -B -m workbook.commands.bundle uninstall
if errorlevel 1 goto stopped
rmdir /s /q "%home%\program"
del "%home%\xlsolver.cmd" "%home%\Licences.txt"
echo xlsolver is removed. Your workbooks are untouched.
pause
rem One line, because this file may be the one that it deletes. rmdir spares a folder that holds more.
del "%home%\Uninstall.cmd" & rmdir "%home%" 2>nul & exit 0

:absent
echo xlsolver is not installed for this user, so there is nothing to remove.

:stopped
pause
exit /b 2
