Attribute VB_Name = "xlsolver_ribbon"
' The add-in's ribbon, and its help in the function wizard. "xlsolver setup" writes this module.
Option Explicit

Private Function HasCursor() As Boolean
    On Error Resume Next
    HasCursor = Not ActiveCell Is Nothing
    If Not HasCursor Then Tell "Click a cell in your table of SKUs first."
End Function

Public Sub XlsolverRibbonRecompute(control As Object)
    If HasCursor() Then RecomputeTable ActiveCell, "all"
End Sub

Public Sub XlsolverRibbonReport(control As Object)
    If HasCursor() Then ReportOnTable ActiveCell
End Sub

Public Sub XlsolverRibbonTemplate(control As Object)
    Dim chosen As Variant, answer As Variant
    On Error GoTo failed
    chosen = Application.GetSaveAsFilename("Order plan.xlsm", "Workbook with buttons (*.xlsm), *.xlsm")
    If VarType(chosen) <> vbString Then Exit Sub
    answer = Ask("new_template", Array(chosen))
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
