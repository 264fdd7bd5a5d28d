Attribute VB_Name = "xlsolver_ribbon"
' The add-in's ribbon, and its help in the function wizard. "xlsolver setup" writes this module.
Option Explicit

Private Function HasCursor() As Boolean
    On Error Resume Next
    HasCursor = Not ActiveCell Is Nothing
    If Not HasCursor Then Tell "Click a cell in your table of SKUs first."
End Function

' In a planning workbook, whichever sheet is on view.
Private Function SkusInView() As Object
    Set SkusInView = ActiveCell
    If Not MarkedSheet(ActiveWorkbook, "xlsolver_start") Is Nothing Then Set SkusInView = TemplateAnchor(ActiveWorkbook)
End Function

Public Sub XlsolverRibbonRecompute(control As Object)
    If HasCursor() Then RecomputeTable SkusInView(), "all"
End Sub

Public Sub XlsolverRibbonReport(control As Object)
    If HasCursor() Then ReportOnTable SkusInView()
End Sub

' The week needs the sheets of format 2. An older template is offered an upgraded copy.
Private Function HasWeek() As Boolean
    Dim answer As Variant
    On Error GoTo failed
    If Not ActiveWorkbook Is Nothing Then
        HasWeek = Not MarkedSheet(ActiveWorkbook, "xlsolver_start") Is Nothing
        If HasWeek Then Exit Function
        If Not StatusCell(ActiveWorkbook) Is Nothing Then
            If Not Agrees("This workbook has no sheets for sales and orders yet. Make an upgraded " & _
                "copy of it, as it was last saved?") Then Exit Function
            answer = Ask("upgraded_copy", Array(ActiveWorkbook.FullName))
            Workbooks.Open answer(0, 1)
            Exit Function
        End If
    End If
    Tell "This needs a planning workbook. Open yours, or click New template."
    Exit Function
failed:
    TellFailure Err.Number, Err.Description
End Function

Public Sub XlsolverRibbonImport(control As Object)
    Dim count As Object, onIt As Boolean
    If Not HasWeek() Then Exit Sub
    Set count = MarkedSheet(ActiveWorkbook, "xlsolver_stock_count")
    If Not count Is Nothing Then onIt = count.Name = ActiveSheet.Name
    ImportInto ActiveWorkbook, onIt
End Sub

Public Sub XlsolverRibbonUpdateForecast(control As Object)
    If HasWeek() Then UpdateForecastOf ActiveWorkbook
End Sub

Public Sub XlsolverRibbonOrderToday(control As Object)
    If HasWeek() Then OrderTodayFor ActiveWorkbook
End Sub

Public Sub XlsolverRibbonSaveOrders(control As Object)
    If HasWeek() Then SaveOrdersOf ActiveWorkbook
End Sub

Public Sub XlsolverRibbonTemplate(control As Object)
    Dim reply As Long, chosen As Variant, answer As Variant
    On Error GoTo failed
    reply = MsgBox("Start with the example, or empty?" & vbLf & vbLf & _
        "Yes: the example, a made-up business to try the buttons on." & vbLf & _
        "No: an empty workbook, for your own exports.", vbYesNoCancel + vbQuestion, "xlsolver")
    If reply = vbCancel Then Exit Sub
    chosen = Application.GetSaveAsFilename("Order plan.xlsm", "Workbook with buttons (*.xlsm), *.xlsm")
    If VarType(chosen) <> vbString Then Exit Sub
    answer = Ask("new_template", Array(chosen, reply = vbNo))
    Workbooks.Open answer(0, 1)
    Exit Sub
failed:
    TellFailure Err.Number, Err.Description
End Sub

Public Sub Auto_Open()
    On Error Resume Next
    DescribeFunctions
    If Err.Number <> 0 Then
        ' Excel refuses to describe the functions of a hidden workbook while no other is open.
        ThisWorkbook.IsAddin = False
        DescribeFunctions
        ThisWorkbook.IsAddin = True
    End If
    ThisWorkbook.Saved = True
End Sub

Private Sub DescribeFunctions()
'<<wizard help>>
End Sub
