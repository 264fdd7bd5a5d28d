Attribute VB_Name = "xlsolver_python"
' The one way from VBA to Python. xlsolver writes this module, and "xlsolver upgrade" replaces it.
Option Explicit
Option Private Module

Public Const EXPLAINED As Long = 5302
Public Const INTERRUPTED As Long = 18
' The numbers that xlwings' module raises.
Private Const NO_DLL As Long = 1
Private Const NO_START As Long = 1000

' Kept, so that a sheet of formulas waits for one failed start and not for one in each cell.
Private startFailure As String
Private isRunning As Boolean

' A click is worth a new try.
Public Sub ForgetFailedStart()
    startFailure = ""
End Sub

Public Function CallPython(ByVal moduleName As String, ByVal functionName As String, arguments As Variant) As Variant
    Dim number As Long, words As String
    If startFailure <> "" Then Err.Raise EXPLAINED, "xlsolver", startFailure
    If Not isRunning Then EnterPythonFolder
    On Error GoTo failed
    CallPython = XLPy.CallUDF(moduleName, functionName, arguments)
    LeavePythonFolder
    isRunning = True
    Exit Function
failed:
    number = Err.Number
    words = Err.Description
    LeavePythonFolder
    isRunning = False
    If number = INTERRUPTED Then Err.Raise number
    words = Advice(number, words)
    If number = NO_START Or number = NO_DLL Then startFailure = words
    Err.Raise EXPLAINED, "xlsolver", words
End Function

Private Function Advice(ByVal number As Long, ByVal details As String) As String
    If OnMac() Then
        Advice = "The buttons and INV_ formulas of this workbook need Excel for Windows. " & _
            "On a Mac, save and close it, then run in Terminal: xlsolver solve FILE --in-place, " & _
            "or for the week: xlsolver order FILE -o order.xlsx. " & _
            "Or use the workbook that needs no macros: xlsolver template plan.xlsx --from FILE."
    ElseIf number = NOT_SET_UP Then
        Advice = "xlsolver is not set up on this PC. Close Excel and double-click xlsolver's " & _
            "Install.cmd (after pip: run ""xlsolver setup""). Or ask the sender for the .xlsx " & _
            "version of this workbook, which needs nothing installed."
    ElseIf InStr(details, "Could not create Python process") > 0 Then
        Advice = "Windows did not let Excel start xlsolver. The usual cause is Microsoft " & _
            "Defender's rule ""Block all Office applications from creating child processes"". " & _
            "Ask your IT department for an exception. Until then, xlsolver.cmd does the same " & _
            "jobs outside Excel. Details: " & CauseIn(Replace(details, "process." & vbLf, ": "))
    ElseIf number = NO_START Or number = NO_DLL Then
        Advice = "xlsolver's Python could not start. Close Excel and double-click Install.cmd " & _
            "again (after pip: run ""xlsolver doctor""). Cause: " & StartCause(number, details)
    Else
        Advice = "xlsolver's Python failed, and nothing was changed. Restart Excel and try again. " & _
            "If that does not help, double-click Install.cmd again. Cause: " & CauseIn(details)
    End If
End Function

Private Function StartCause(ByVal number As Long, ByVal details As String) As String
    StartCause = CauseIn(TakeStartLog())
    If number = NO_DLL Then StartCause = Replace(details, vbCrLf, " ")
    If StartCause = "" Then StartCause = CauseIn(details)
End Function

' The first line that is no part of a stack, whether the traceback runs forwards or backwards.
Private Function CauseIn(ByVal report As String) As String
    Dim entry As Variant
    For Each entry In Split(Replace(Replace(report, vbCr, ""), "Unexpected Python Error: ", ""), vbLf)
        If entry <> "" And Left$(entry, 1) <> " " And Left$(entry, 9) <> "Traceback" Then
            CauseIn = Left$(entry, 400)
            Exit Function
        End If
    Next entry
End Function

Private Function OnMac() As Boolean
    On Error Resume Next
    OnMac = InStr(Application.OperatingSystem, "Macintosh") > 0
End Function

' Value2 keeps every digit of a currency cell. LibreOffice has only Value.
Public Function CellValues(ByVal cells As Object) As Variant
    On Error GoTo noValue2
    CellValues = cells.Value2
    Exit Function
noValue2:
    CellValues = cells.Value
End Function

' Passing values, not ranges, saves Python a call back into Excel for each argument.
Public Function PlainArgument(Optional argument As Variant) As Variant
    If IsMissing(argument) Then
        PlainArgument = Empty
    ElseIf IsObject(argument) Then
        PlainArgument = CellValues(argument)
    Else
        PlainArgument = argument
    End If
End Function

Public Function CallFormula(ByVal functionName As String, arguments As Variant) As Variant
    Dim answer As Variant, rowIndex As Long, columnIndex As Long
    On Error GoTo failed
    answer = CallPython("udfs", functionName, arguments)
    If IsArray(answer) Then
        If IsFlat(answer) Then answer = AsRow(answer)
        For rowIndex = LBound(answer, 1) To UBound(answer, 1)
            For columnIndex = LBound(answer, 2) To UBound(answer, 2)
                answer(rowIndex, columnIndex) = WithRealError(answer(rowIndex, columnIndex))
            Next columnIndex
        Next rowIndex
        CallFormula = answer
    Else
        CallFormula = WithRealError(answer)
    End If
    Exit Function
failed:
    If functionName = "INV_CHECK" Then
        CallFormula = Err.Description
    Else
        CallFormula = CVErr(2029)
    End If
End Function

' xlwings sends an answer of one row with one dimension.
Private Function IsFlat(answer As Variant) As Boolean
    IsFlat = True
    On Error Resume Next
    IsFlat = UBound(answer, 2) < 0
End Function

Private Function AsRow(answer As Variant) As Variant
    Dim cells() As Variant, index As Long
    ReDim cells(0 To 0, LBound(answer) To UBound(answer))
    For index = LBound(answer) To UBound(answer)
        cells(0, index) = answer(index)
    Next index
    AsRow = cells
End Function

Private Function WithRealError(ByVal answer As Variant) As Variant
    WithRealError = answer
    If VarType(answer) <> vbString Then Exit Function
    Select Case answer
'<<errors>>
    End Select
End Function
