Attribute VB_Name = "xlsolver_sheets"
' Tells Python all that a saved file would about a sheet, so that buttons and commands read alike.
' xlsolver writes this module, and "xlsolver upgrade" replaces it.
Option Explicit
Option Private Module

Private facts() As String
Private factCount As Long

' The used range, less the rows and columns at its end that are only formatted.
Public Function FilledRange(ByVal sheet As Object) As Object
    Dim used As Object
    Set used = sheet.UsedRange
    Set used = used.Resize(FilledLength(used, True), used.Columns.Count)
    Set FilledRange = used.Resize(used.Rows.Count, FilledLength(used, False))
End Function

Private Function FilledLength(ByVal used As Object, ByVal downwards As Boolean) As Long
    Dim least As Long, most As Long, middle As Long, rest As Object
    least = 1
    most = IIf(downwards, used.Rows.Count, used.Columns.Count)
    middle = most - 1
    Do While least < most
        If downwards Then
            Set rest = used.Cells(middle + 1, 1).Resize(most - middle, used.Columns.Count)
        Else
            Set rest = used.Cells(1, middle + 1).Resize(used.Rows.Count, most - middle)
        End If
        If Application.WorksheetFunction.CountA(rest) > 0 Then least = middle + 1 Else most = middle
        middle = (least + most) \ 2
    Loop
    FilledLength = most
End Function

' A line for each fact: its kind, the top, left, height and width of its cells, and its text.
Public Function FactsAbout(ByVal block As Object, Optional ByVal withFormulas As Boolean = False) As String
    Dim index As Long
    ReDim facts(0 To 63)
    factCount = 0
    For index = 1 To block.Columns.Count
        AddFormats block.Cells(1, index).Resize(block.Rows.Count, 1)
        If withFormulas Then AddFormulas block.Cells(1, index).Resize(block.Rows.Count, 1)
    Next index
    AddMerged block
    AddTables block.Worksheet
    AddVisible block.Resize(block.Rows.Count, block.Columns.Count + 1)
    If Counts1904(block.Worksheet.Parent) Then AddFact "1904", block, ""
    ReDim Preserve facts(0 To factCount)
    FactsAbout = Join(facts, vbLf)
End Function

Public Function Counts1904(ByVal book As Object) As Boolean
    On Error Resume Next
    Counts1904 = book.Date1904
End Function

Private Sub AddFact(ByVal kind As String, ByVal area As Object, ByVal words As String)
    If factCount >= UBound(facts) Then ReDim Preserve facts(0 To 2 * factCount)
    facts(factCount) = kind & " " & area.Row & " " & area.Column & " " & area.Rows.Count & " " & _
        area.Columns.Count & " " & Replace(words, vbLf, " ")
    factCount = factCount + 1
End Sub

' Excel gives no format for cells that differ, so a column is halved until they agree.
Private Sub AddFormats(ByVal area As Object)
    Dim code As String, half As Long
    code = SharedFormat(area)
    half = area.Rows.Count \ 2
    If code = "" And half > 0 Then
        AddFormats area.Resize(half, 1)
        AddFormats area.Cells(half + 1, 1).Resize(area.Rows.Count - half, 1)
    ElseIf code <> "General" Then
        AddFact "format", area, code
    End If
End Sub

Private Function SharedFormat(ByVal area As Object) As String
    On Error Resume Next
    SharedFormat = area.NumberFormat & ""
End Function

Private Sub AddFormulas(ByVal area As Object)
    Dim formulas As Variant, half As Long
    formulas = area.HasFormula
    half = area.Rows.Count \ 2
    If IsNull(formulas) Then
        If half = 0 Then Exit Sub
        AddFormulas area.Resize(half, 1)
        AddFormulas area.Cells(half + 1, 1).Resize(area.Rows.Count - half, 1)
    ElseIf formulas Then
        AddFact "formulas", area, ""
    End If
End Sub

Private Sub AddMerged(ByVal area As Object)
    Dim merged As Variant, half As Long, index As Long
    merged = area.MergeCells
    If IsNull(merged) Then merged = True
    If Not merged Then Exit Sub
    half = area.Rows.Count \ 2
    If half > 0 Then
        AddMerged area.Resize(half, area.Columns.Count)
        AddMerged area.Cells(half + 1, 1).Resize(area.Rows.Count - half, area.Columns.Count)
    Else
        For index = 1 To area.Columns.Count
            If area.Cells(1, index).MergeCells Then AddFact "merged", area.Cells(1, index).MergeArea, ""
        Next index
    End If
End Sub

Private Sub AddTables(ByVal sheet As Object)
    Dim index As Long
    For index = 1 To TableCount(sheet)
        AddFact "table", sheet.ListObjects(index).Range, IIf(sheet.ListObjects(index).ShowTotals, "totals", "")
    Next index
End Sub

' LibreOffice has no Tables.
Public Function TableCount(ByVal sheet As Object) As Long
    On Error Resume Next
    TableCount = sheet.ListObjects.Count
End Function

' At least two cells: for one, SpecialCells answers for the whole sheet.
Private Sub AddVisible(ByVal block As Object)
    Dim visible As Object, index As Long
    On Error GoTo unknown
    Set visible = block.SpecialCells(xlCellTypeVisible)
    For index = 1 To visible.Areas.Count
        AddFact "visible", visible.Areas(index), ""
    Next index
unknown:
End Sub

' One of the week's sheets, by the defined name that marks it. Nothing if the workbook has none.
Public Function MarkedSheet(ByVal book As Object, ByVal mark As String) As Object
    Dim marker As Object
    On Error Resume Next
    Set marker = book.Names(mark)
    If marker Is Nothing Then Exit Function
    ' Deleting a sheet's first row or column breaks the name, and its usual title must do.
    Set MarkedSheet = book.Worksheets(UCase$(Mid$(mark, 10, 1)) & Replace(Mid$(mark, 11), "_", " "))
    Set MarkedSheet = marker.RefersToRange.Worksheet
End Function

' For each of these kinds that the workbook has: the kind, and its cells, top, left, name and facts.
Public Function SheetsOf(ByVal book As Object, ByVal kinds As String) As Variant
    Dim names As Variant, found() As Variant, index As Long, sheet As Object, block As Object
    names = Split(kinds, ",")
    ReDim found(0 To UBound(names))
    For index = 0 To UBound(names)
        found(index) = ""
        Set sheet = MarkedSheet(book, "xlsolver_" & Replace(names(index), " ", "_"))
        If Not sheet Is Nothing Then
            Set block = FilledRange(sheet)
            found(index) = Array(names(index), CellValues(block), block.Row, block.Column, _
                sheet.Name, FactsAbout(block, names(index) = "sales"))
        End If
    Next index
    SheetsOf = found
End Function
