Attribute VB_Name = "xlsolver_plans"
' Writes the cells that Python asks for. workbook/excel/answer.py describes a plan's layout.
' xlsolver writes this module, and "xlsolver upgrade" replaces it.
Option Explicit
Option Private Module

Private Const ONLY_IF_EMPTY As Long = 1
Private Const AS_TEXT As Long = 2
Private Const AS_FORMULAS As Long = 3
Private Const AS_DATES As Long = 4
Private Const TO_CLEAR As Long = 5
Private Const DAYS_TO_1904 As Long = 1462

Public Sub FollowPlan(ByVal skuSheet As Object, plan As Variant, ByVal writing As Boolean)
    Dim at As Long, kind As Long, sheet As Object, target As Object, cleared As String
    at = 1
    Do While at <= UBound(plan, 1)
        If plan(at, 2) = 0 Then Exit Do
        kind = CLng(plan(at, 4))
        Set sheet = skuSheet
        If plan(at, 5) <> "" Then Set sheet = MarkedSheet(skuSheet.Parent, plan(at, 5))
        Set target = sheet.Cells(CLng(plan(at, 0)), CLng(plan(at, 1))).Resize(CLng(plan(at, 2)), CLng(plan(at, 3)))
        If kind = TO_CLEAR Then cleared = cleared & "|" & sheet.Name & "|"
        If Not writing Then
            CheckUnprotected sheet, plan(at, 5) <> ""
            If InStr(cleared, "|" & sheet.Name & "|") = 0 Then CheckBlock target, kind = ONLY_IF_EMPTY
        ElseIf kind = TO_CLEAR Then
            ShowAllRows sheet
            target.ClearContents
        Else
            If kind = AS_TEXT Then target.NumberFormat = "@"
            If kind = AS_DATES Then target.NumberFormat = "yyyy-mm-dd"
            If kind = AS_DATES And Counts1904(sheet.Parent) Then CountFrom1904 plan, at
            ' An earlier paste may have left the format of a date or a text where numbers now go.
            If kind < AS_TEXT And InStr(cleared, "|" & sheet.Name & "|") > 0 Then target.NumberFormat = "General"
            WriteBlock target, plan, at
        End If
        at = at + 1
        If kind <> TO_CLEAR Then at = at + CLng(plan(at - 1, 2))
    Loop
End Sub

' Found out only while writing, it would leave a job half done.
Private Sub CheckUnprotected(ByVal sheet As Object, ByVal isOneOfSeveral As Boolean)
    If Not isOneOfSeveral Then Exit Sub
    If sheet.ProtectContents Then
        Err.Raise EXPLAINED, "xlsolver", "Nothing was changed: the sheet " & sheet.Name & _
            " is protected. Unprotect it and try again."
    End If
End Sub

' Under a filter, Excel clears the visible cells alone.
Private Sub ShowAllRows(ByVal sheet As Object)
    On Error Resume Next
    If sheet.FilterMode Then sheet.ShowAllData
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

Public Sub GrowTable(ByVal table As Object, ByVal firstNew As Long, ByVal added As Long)
    If table Is Nothing Then Exit Sub
    If added > 0 And firstNew = table.Range.Column + table.Range.Columns.Count Then
        table.Resize table.Range.Resize(table.Range.Rows.Count, table.Range.Columns.Count + added)
    End If
End Sub

' LibreOffice has no Tables. There the new rows are simply written, in their columns' formats.
Private Function RowsToAdd(ByVal table As Object, ByVal lastRow As Long) As Long
    If table Is Nothing Then Exit Function
    RowsToAdd = lastRow - (table.Range.Row + table.Range.Rows.Count - 1)
    If table.ShowTotals Then RowsToAdd = RowsToAdd + 1
End Function

Public Sub CheckRoomBelow(ByVal table As Object, ByVal lastRow As Long)
    Dim added As Long, corner As Object, below As Object
    added = RowsToAdd(table, lastRow)
    If added <= 0 Then Exit Sub
    If table.ShowTotals Then
        Err.Raise EXPLAINED, "xlsolver", "Nothing was changed: the new SKUs need the row of the totals. " & _
            "Untick Table Design > Total Row, and try again."
    End If
    ' SKUs that were typed right below the Table join it too.
    Set corner = table.Range.Cells(table.Range.Rows.Count + 1, 1)
    Do While Not IsEmpty(corner.Value)
        If corner.Row = lastRow Then Exit Sub
        Set corner = corner.Offset(1, 0)
    Loop
    Set below = corner.Resize(lastRow - corner.Row + 1, table.Range.Columns.Count)
    If Application.WorksheetFunction.CountA(below) > 0 Then
        Err.Raise EXPLAINED, "xlsolver", "Nothing was changed: the new SKUs need " & _
            below.Address(False, False) & ", which is not empty. Move what is there, and try again."
    End If
End Sub

Public Sub LengthenTable(ByVal table As Object, ByVal lastRow As Long)
    Dim added As Long
    added = RowsToAdd(table, lastRow)
    If added > 0 Then table.Resize table.Range.Resize(table.Range.Rows.Count + added, table.Range.Columns.Count)
End Sub

' Python counts days from 1900.
Private Sub CountFrom1904(plan As Variant, ByVal at As Long)
    Dim rowIndex As Long, columnIndex As Long
    For rowIndex = at + 1 To at + CLng(plan(at, 2))
        For columnIndex = 0 To CLng(plan(at, 3)) - 1
            If VarType(plan(rowIndex, columnIndex)) <> vbString Then
                plan(rowIndex, columnIndex) = plan(rowIndex, columnIndex) - DAYS_TO_1904
            End If
        Next columnIndex
    Next rowIndex
End Sub

Private Sub WriteBlock(ByVal target As Object, plan As Variant, ByVal at As Long)
    Dim rowIndex As Long, columnIndex As Long, hasHiddenColumns As Boolean
    If plan(at, 4) = AS_FORMULAS Or Not MayBeFiltered(target) Then
        WriteRows target, plan, at, plan(at, 4) = AS_FORMULAS
        Exit Sub
    End If
    ' Under a filter, Excel deals an array out to the visible cells and so to the wrong ones.
    For columnIndex = 1 To target.Columns.Count
        If target.Cells(1, columnIndex).EntireColumn.Hidden Then hasHiddenColumns = True
    Next columnIndex
    For rowIndex = 1 To target.Rows.Count
        If hasHiddenColumns Then
            For columnIndex = 1 To target.Columns.Count
                target.Cells(rowIndex, columnIndex).Value = plan(at + rowIndex, columnIndex - 1)
            Next columnIndex
        Else
            WriteRows target.Rows(rowIndex), plan, at + rowIndex - 1, False
        End If
    Next rowIndex
End Sub

' The sheet does not always report a Table's filter, but hidden rows give it away.
Private Function MayBeFiltered(ByVal target As Object) As Boolean
    Dim visible As Long, filtered As Boolean
    On Error Resume Next
    visible = target.Worksheet.Cells(target.Row, 1).Resize(target.Rows.Count, 2).SpecialCells(xlCellTypeVisible).Count
    filtered = target.Worksheet.FilterMode
    MayBeFiltered = filtered Or visible <> 2 * target.Rows.Count
End Function

Private Sub WriteRows(ByVal target As Object, plan As Variant, ByVal at As Long, ByVal isFormulas As Boolean)
    Dim values() As Variant, rowIndex As Long, columnIndex As Long, height As Long, breadth As Long
    height = target.Rows.Count
    breadth = target.Columns.Count
    ReDim values(1 To height, 1 To breadth)
    For rowIndex = 1 To height
        For columnIndex = 1 To breadth
            values(rowIndex, columnIndex) = plan(at + rowIndex, columnIndex - 1)
        Next columnIndex
    Next rowIndex
    If isFormulas Then target.Formula = values Else target.Value = values
End Sub
