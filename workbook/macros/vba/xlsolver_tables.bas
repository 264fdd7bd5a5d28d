Attribute VB_Name = "xlsolver_tables"
' Hands a table to Python and writes back what it says. All decisions are made in Python.
' xlsolver writes this module, and "xlsolver upgrade" replaces it.
Option Explicit
Option Private Module

Private Const PYTHON_MODULE As String = "workbook.excel.buttons"

Public Sub Tell(ByVal words As String)
    MsgBox words, vbInformation, "xlsolver"
End Sub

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
Public Function TemplateAnchor() As Object
    Dim sheet As Object
    Set sheet = StatusCell(ThisWorkbook)
    If sheet Is Nothing Then Set sheet = ActiveCell
    Set sheet = sheet.Worksheet
    Set TemplateAnchor = sheet.UsedRange
    On Error Resume Next
    Set TemplateAnchor = sheet.ListObjects(1).Range
    Set TemplateAnchor = sheet.ListObjects("SKUs").Range
End Function

Private Function StatusCell(ByVal book As Object) As Object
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

Private Function AskAbout(ByVal functionName As String, ByVal anchor As Object, ByVal extra As String) As Variant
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
        block.Worksheet.Name, 0, settingsCells, extra, FactsAbout(block), settingsFacts))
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
    Dim plan As Variant, sheet As Object, status As Object
    Dim wasUpdating As Boolean, wasCalculating As Long, hadEvents As Boolean
    Dim failure As Long, details As String
    wasUpdating = Application.ScreenUpdating
    wasCalculating = Application.Calculation
    hadEvents = Application.EnableEvents
    CatchEscape True
    On Error GoTo failed
    Set sheet = anchor.Worksheet
    plan = AskAbout("recompute", anchor, whichRows)
    Application.ScreenUpdating = False
    Application.Calculation = xlCalculationManual
    Application.EnableEvents = False
    ' Every target is checked before the first is written.
    FollowPlan sheet, plan, False
    GrowTable TableAt(anchor), CLng(plan(0, 3)), CLng(plan(0, 4))
    FollowPlan sheet, plan, True
    Set status = StatusCell(sheet.Parent)
    If Not status Is Nothing Then
        If status.Worksheet.Name = sheet.Name Then status.Value = plan(0, 1)
    End If
    details = plan(0, 2)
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
    Exit Sub
failed:
    failure = Err.Number
    details = Err.Description
    Resume restore
End Sub

' After its first row, a plan is a series of blocks: a row of top, left, height, width and
' whether the cells must be empty, then the block's values.
Private Sub FollowPlan(ByVal sheet As Object, plan As Variant, ByVal writing As Boolean)
    Dim at As Long, target As Object
    at = 1
    Do While at <= UBound(plan, 1)
        If plan(at, 2) = 0 Then Exit Do
        Set target = sheet.Cells(CLng(plan(at, 0)), CLng(plan(at, 1))).Resize(CLng(plan(at, 2)), CLng(plan(at, 3)))
        If writing Then
            WriteBlock target, plan, at
        Else
            CheckBlock target, plan(at, 4) <> 0
        End If
        at = at + CLng(plan(at, 2)) + 1
    Loop
End Sub

Private Sub CheckBlock(ByVal target As Object, ByVal mustBeEmpty As Boolean)
    Dim formulas As Variant
    formulas = target.HasFormula
    If IsNull(formulas) Then formulas = True
    If formulas Then
        Err.Raise EXPLAINED, "xlsolver", "Nothing was changed: the results would replace a formula in " & _
            target.Address(False, False) & ". Clear it, or rename its column to keep it."
    End If
    If Not mustBeEmpty Then Exit Sub
    If Application.WorksheetFunction.CountA(target) > 0 Then
        Err.Raise EXPLAINED, "xlsolver", "Nothing was changed: the results need " & _
            target.Address(False, False) & ", which is not empty. Insert empty columns there."
    End If
End Sub

Private Sub GrowTable(ByVal table As Object, ByVal firstNew As Long, ByVal added As Long)
    If table Is Nothing Then Exit Sub
    If added > 0 And firstNew = table.Range.Column + table.Range.Columns.Count Then
        table.Resize table.Range.Resize(table.Range.Rows.Count, table.Range.Columns.Count + added)
    End If
End Sub

Private Sub WriteBlock(ByVal target As Object, plan As Variant, ByVal at As Long)
    Dim rowIndex As Long
    If Not MayBeFiltered(target) Then
        WriteRows target, plan, at
        Exit Sub
    End If
    ' Under a filter, Excel deals an array out to the visible cells and so to the wrong rows.
    For rowIndex = 1 To target.Rows.Count
        WriteUnderFilter target.Rows(rowIndex), plan, at + rowIndex - 1
    Next rowIndex
End Sub

' The sheet does not always report a Table's filter, but hidden rows give it away.
Private Function MayBeFiltered(ByVal target As Object) As Boolean
    Dim visible As Long, filtered As Boolean
    On Error Resume Next
    visible = target.Resize(target.Rows.Count, 2).SpecialCells(xlCellTypeVisible).Count
    filtered = target.Worksheet.FilterMode
    MayBeFiltered = filtered Or visible <> 2 * target.Rows.Count
End Function

Private Sub WriteRows(ByVal target As Object, plan As Variant, ByVal at As Long)
    Dim values() As Variant, rowIndex As Long, columnIndex As Long, height As Long, breadth As Long
    height = target.Rows.Count
    breadth = target.Columns.Count
    ReDim values(1 To height, 1 To breadth)
    For rowIndex = 1 To height
        For columnIndex = 1 To breadth
            values(rowIndex, columnIndex) = plan(at + rowIndex, columnIndex - 1)
        Next columnIndex
    Next rowIndex
    target.Value = values
End Sub

' Hidden columns can still misplace a row's values, so each is read back.
Private Sub WriteUnderFilter(ByVal target As Object, plan As Variant, ByVal at As Long)
    Dim landed As Variant, columnIndex As Long
    WriteRows target, plan, at
    If target.Columns.Count = 1 Then Exit Sub
    landed = CellValues(target)
    For columnIndex = 1 To target.Columns.Count
        If CStr(landed(1, columnIndex)) <> CStr(plan(at + 1, columnIndex - 1)) Then
            target.Cells(1, columnIndex).Value = plan(at + 1, columnIndex - 1)
        End If
    Next columnIndex
End Sub

Public Sub ReportOnTable(ByVal anchor As Object)
    Dim answer As Variant
    On Error GoTo failed
    answer = AskAbout("build_report", anchor, anchor.Worksheet.Parent.FullName)
    Workbooks.Open answer(0, 1)
    Exit Sub
failed:
    TellFailure Err.Number, Err.Description
End Sub
