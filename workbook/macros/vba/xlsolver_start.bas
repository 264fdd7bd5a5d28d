Attribute VB_Name = "xlsolver_start"
' Which Python to start, and how. xlsolver writes this module, and "xlsolver upgrade" replaces it.
' VBA's Environ and file statements lose letters outside the PC's code page, so they are not used.
Option Explicit
Option Private Module

Public Const NOT_SET_UP As Long = 5301
Private Const SETTINGS_FILE As String = "%USERPROFILE%\.xlsolver\xlsolver.conf"

Private interpreter As String
Private hasOddLetters As Boolean
Private excelFolder As String

Private Function Expanded(ByVal words As String) As String
    Expanded = CreateObject("WScript.Shell").ExpandEnvironmentStrings(words)
End Function

Private Function TextOfFile(ByVal path As String) As String
    Dim stream As Object
    On Error Resume Next
    Set stream = CreateObject("Scripting.FileSystemObject").OpenTextFile(Expanded(path))
    TextOfFile = stream.ReadAll
    stream.Close
End Function

Private Function SettingIn(ByVal settings As String, ByVal key As String) As String
    Dim parts As Variant
    parts = Split(settings, """" & key & """,""")
    If UBound(parts) > 0 Then SettingIn = Split(parts(1), """")(0)
End Function

' Only the user's profile says which Python runs: no workbook does, and no file beside one.
Public Function InterpreterPath() As String
    Dim settings As String, code As Variant
    If interpreter = "" Then
        settings = TextOfFile(SETTINGS_FILE)
        For Each code In Split(SettingIn(settings, "INTERPRETER_CODES"))
            interpreter = interpreter & ChrW(CLng(code))
        Next code
        hasOddLetters = interpreter <> ""
        If interpreter = "" Then interpreter = Expanded(SettingIn(settings, "INTERPRETER_WIN"))
        If interpreter = "" Then Err.Raise NOT_SET_UP, "xlsolver", "Python is not set up."
    End If
    InterpreterPath = interpreter
End Function

Private Function PythonFolder() As String
    PythonFolder = Left$(InterpreterPath(), InStrRev(InterpreterPath(), "\"))
End Function

Public Function ServerCommand() As String
    Dim python As String
    python = InterpreterPath()
    If hasOddLetters Then python = ".\" & Mid$(python, Len(PythonFolder()) + 1)
    ServerCommand = Expanded("<<shell>>") & Replace(<<arguments>>, "{python}", python)
End Function

' The command line is relative to Python's folder: see server_command.py.
Public Sub EnterPythonFolder()
    On Error Resume Next
    excelFolder = CreateObject("WScript.Shell").CurrentDirectory
    CreateObject("WScript.Shell").CurrentDirectory = PythonFolder()
End Sub

Public Sub LeavePythonFolder()
    On Error Resume Next
    If excelFolder <> "" Then CreateObject("WScript.Shell").CurrentDirectory = excelFolder
    excelFolder = ""
End Sub

' What a Python that could not start has said. The next start reads the settings again.
Public Function TakeStartLog() As String
    On Error Resume Next
    TakeStartLog = TextOfFile(PythonFolder() & "<<log>>")
    CreateObject("Scripting.FileSystemObject").DeleteFile PythonFolder() & "<<log>>"
    interpreter = ""
End Function
