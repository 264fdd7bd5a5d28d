Attribute VB_Name = "xlsolver_tables"
' Hands a table to Python and writes back what it says. All decisions are made in Python.
' xlsolver writes this module, and "xlsolver upgrade" replaces it.
Option Explicit
Option Private Module

Private Const PYTHON_MODULE As String = "workbook.excel.buttons"
Private Const EXPORTS As String = "Exports (*.csv;*.txt;*.tsv;*.xls*;*.ods),*.csv;*.txt;*.tsv;*.xls*;*.ods"

Public Sub Tell(ByVal words As String)
    MsgBox words, vbInformation, "xlsolver"
End Sub

Public Function Agrees(ByVal question As String) As Boolean
    Agrees = MsgBox(question, vbYesNo + vbQuestion + vbDefaultButton2, "xlsolver") = vbYes
End Function

' A path on each line, or "" if the planner cancels.
Public Function PickedFiles() As String
    Dim chosen As Variant
    chosen = Application.GetOpenFilename(EXPORTS, 1, "Pick one or more exports", "Import", True)
    If IsArray(chosen) Then PickedFiles = Join(chosen, vbLf)
End Function

Public Sub TellFailure(ByVal number As Long, ByVal details As String)
    If number = EXPLAINED Then
        Tell details
    ElseIf number = INTERRUPTED Then
        Tell "You stopped the job, so some results may be old. Click the button again to finish it."
    Else
        Tell "Excel stopped the job: " & details & vbLf & _
            "If the sheet is protected, unprotect it and try again."
    End If
End Sub

' Python's answer is a block of cells. Its first row holds any refusal, then the job's own values.
Public Function Ask(ByVal functionName As String, arguments As Variant) As Variant
    Dim answer As Variant
    ForgetFailedStart
    answer = CallPython(PYTHON_MODULE, functionName, arguments)
    If answer(0, 0) <> "" Then Err.Raise EXPLAINED, "xlsolver", answer(0, 0)
    Ask = answer
End Function

Private Function TableAt(ByVal anchor As Object) As Object
    On Error Resume Next
    Set TableAt = anchor.ListObject
End Function

' The template's Table, wherever its sheet and cells have been moved to.
Public Function TemplateAnchor(ByVal book As Object) As Object
    Dim sheet As Object
    Set sheet = StatusCell(book)
    If sheet Is Nothing Then Set sheet = ActiveCell
    Set sheet = sheet.Worksheet
    Set TemplateAnchor = sheet.UsedRange
    On Error Resume Next
    Set TemplateAnchor = sheet.ListObjects(1).Range
    Set TemplateAnchor = sheet.ListObjects("SKUs").Range
End Function

Public Function StatusCell(ByVal book As Object) As Object
    On Error Resume Next
    Set StatusCell = book.Names("xlsolver_status").RefersToRange
End Function

' The whole sheet, as the commands read it. Among several Tables, the anchor's and what touches it.
Private Function BlockAround(ByVal anchor As Object) As Object
    Dim table As Object
    Set table = TableAt(anchor)
    If table Is Nothing Or TableCount(anchor.Worksheet) < 2 Then
        Set BlockAround = FilledRange(anchor.Worksheet)
    Else
        Set BlockAround = table.Range
        On Error Resume Next
        Set BlockAround = anchor.Worksheet.Range(table.Range, table.Range.Cells(1, 1).CurrentRegion)
    End If
End Function

Private Function SettingsRange(ByVal book As Object) As Object
    On Error Resume Next
    Set SettingsRange = book.Worksheets("Settings").Range("A1:F200")
End Function

Private Function AskAbout(ByVal functionName As String, ByVal anchor As Object, ByVal extra As String, _
        ByVal kinds As String, ByVal replies As String) As Variant
    Dim block As Object, settings As Object, settingsCells As Variant, settingsFacts As String
    ' Inputs may be formulas that have not been calculated yet.
    If Application.Calculation = xlCalculationManual Then Application.Calculate
    Set block = BlockAround(anchor)
    Set settings = SettingsRange(block.Worksheet.Parent)
    If Not settings Is Nothing Then
        settingsCells = CellValues(settings)
        settingsFacts = FactsAbout(settings)
    End If
    AskAbout = Ask(functionName, Array(CellValues(block), block.Row, block.Column, _
        block.Worksheet.Name, 0, settingsCells, extra, FactsAbout(block, True), settingsFacts, _
        SheetsOf(block.Worksheet.Parent, kinds), replies, block.Worksheet.Parent.FullName))
End Function

' Runs the job again after each question that has two ways on. False if the planner cancels.
Private Function GetPlan(plan As Variant, ByVal job As String, ByVal anchor As Object, _
        ByVal extra As String, ByVal kinds As String) As Boolean
    Dim replies As String, reply As Long
    plan = AskAbout(job, anchor, extra, kinds, "")
    Do While plan(0, 9) <> ""
        reply = MsgBox(plan(0, 10), vbYesNoCancel + vbQuestion + vbDefaultButton3, "xlsolver")
        If reply = vbCancel Then Exit Function
        replies = replies & plan(0, 9) & IIf(reply = vbYes, "=yes", "=no") & vbLf
        plan = AskAbout(job, anchor, extra, kinds, replies)
    Loop
    GetPlan = True
    If plan(0, 5) <> "" Then GetPlan = Agrees(plan(0, 5))
End Function

' False if the copy cannot be written, and the planner will not go on without it.
Private Function KeepCopy(ByVal book As Object, ByVal path As String) As Boolean
    KeepCopy = True
    If path = "" Then Exit Function
    On Error GoTo failed
    book.SaveCopyAs path
    Exit Function
failed:
    KeepCopy = Agrees("The workbook as it is now could not be kept as " & path & _
        ". Perhaps that file is open." & vbLf & vbLf & "Go on without this way back?")
End Function

Public Function SelectedRows() As String
    Dim index As Long, areas As Long, area As Object
    ' A chart or a shape may be selected, which has no areas.
    On Error Resume Next
    areas = Selection.Areas.Count
    For index = 1 To areas
        Set area = Selection.Areas(index)
        SelectedRows = SelectedRows & area.Row & ":" & (area.Row + area.Rows.Count - 1) & " "
    Next index
End Function

' Left to Excel, Esc ends a macro where it stands, with calculation and events still off.
Private Sub CatchEscape(ByVal asError As Boolean)
    On Error Resume Next
    Application.EnableCancelKey = IIf(asError, xlErrorHandler, xlDisabled)
End Sub

' whichRows is "all", or spans such as "6:8 12:12".
Public Sub RecomputeTable(ByVal anchor As Object, ByVal whichRows As String)
    RunJob "recompute", anchor, whichRows, "suppliers"
End Sub

' kinds lists the other sheets that the job reads.
Public Sub RunJob(ByVal job As String, ByVal anchor As Object, ByVal extra As String, ByVal kinds As String)
    Dim plan As Variant, sheet As Object, status As Object, fileToOpen As String
    Dim wasUpdating As Boolean, wasCalculating As Long, hadEvents As Boolean
    Dim failure As Long, details As String
    wasUpdating = Application.ScreenUpdating
    wasCalculating = Application.Calculation
    hadEvents = Application.EnableEvents
    CatchEscape True
    On Error GoTo failed
    Set sheet = anchor.Worksheet
    If Not GetPlan(plan, job, anchor, extra, kinds) Then GoTo restore
    ' Every target is checked before the first is written.
    CheckRoomBelow TableAt(anchor), CLng(plan(0, 8))
    FollowPlan sheet, plan, False
    ' A copy that is saved while calculation is manual would stay so.
    If Not KeepCopy(sheet.Parent, plan(0, 11)) Then GoTo restore
    Application.ScreenUpdating = False
    Application.Calculation = xlCalculationManual
    Application.EnableEvents = False
    LengthenTable TableAt(anchor), CLng(plan(0, 8))
    GrowTable TableAt(anchor), CLng(plan(0, 3)), CLng(plan(0, 4))
    FollowPlan sheet, plan, True
    Set status = StatusCell(sheet.Parent)
    If Not status Is Nothing And plan(0, 1) <> "" Then
        If status.Worksheet.Name = sheet.Name Then status.Value = plan(0, 1)
    End If
    If plan(0, 7) <> "" Then MarkedSheet(sheet.Parent, plan(0, 7)).Activate
    details = plan(0, 2)
    fileToOpen = plan(0, 6)
restore:
    On Error Resume Next
    CatchEscape False
    Application.EnableEvents = hadEvents
    Application.Calculation = wasCalculating
    Application.ScreenUpdating = wasUpdating
    If failure <> 0 Then
        TellFailure failure, details
    ElseIf details <> "" Then
        Tell details
    End If
    If fileToOpen <> "" Then Workbooks.Open fileToOpen
    Exit Sub
failed:
    failure = Err.Number
    details = Err.Description
    Resume restore
End Sub

Public Sub ReportOnTable(ByVal anchor As Object)
    Dim answer As Variant
    On Error GoTo failed
    answer = AskAbout("build_report", anchor, anchor.Worksheet.Parent.FullName, _
        "start,<<side sheets>>,memory", "")
    Workbooks.Open answer(0, 1)
    Exit Sub
failed:
    TellFailure Err.Number, Err.Description
End Sub
