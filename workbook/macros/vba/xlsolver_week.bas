Attribute VB_Name = "xlsolver_week"
' The week's jobs, for the buttons and the ribbon alike.
' xlsolver writes this module, and "xlsolver upgrade" replaces it.
Option Explicit
Option Private Module

Private Const FIRST_PASTED_ROW As Long = 4

Public Sub ImportInto(ByVal book As Object, ByVal fromCountSheet As Boolean)
    Dim paths As String, path As Variant
    If fromCountSheet And HasPastedCount(book) Then
        ImportOne book, ""
        Exit Sub
    End If
    paths = PickedFiles()
    If paths = "" Then Exit Sub
    If MarkedSheet(book, "xlsolver_files") Is Nothing Then
        ' The ribbon also serves workbooks of format 2, which take one file at a time.
        For Each path In Split(paths, vbLf)
            ImportOne book, CStr(path)
        Next path
    Else
        ImportFiles book, paths
    End If
End Sub

' A path on each line. Without any, the files that wait for answers are read again.
Public Sub ImportFiles(ByVal book As Object, ByVal paths As String)
    RunJob "import_files", TemplateAnchor(book), paths, "<<all sheets>>"
End Sub

' Without a path, the count that is pasted on its sheet.
Private Sub ImportOne(ByVal book As Object, ByVal path As String)
    RunJob "import_file", TemplateAnchor(book), path, "start,stock count,<<side sheets>>,memory"
End Sub

Private Function HasPastedCount(ByVal book As Object) As Boolean
    Dim sheet As Object, block As Object
    Set sheet = MarkedSheet(book, "xlsolver_stock_count")
    If sheet Is Nothing Then Exit Function
    Set block = FilledRange(sheet)
    HasPastedCount = block.Row + block.Rows.Count > FIRST_PASTED_ROW
End Function

Public Sub UpdateForecastOf(ByVal book As Object)
    RunJob "update_forecast", TemplateAnchor(book), "", "start,<<side sheets>>,chart data,memory"
End Sub

Public Sub OrderTodayFor(ByVal book As Object)
    RunJob "order_today", TemplateAnchor(book), "", "start,<<side sheets>>,order today,stock today,memory"
End Sub

Public Sub SaveOrdersOf(ByVal book As Object)
    RunJob "save_orders", TemplateAnchor(book), book.FullName, "start,<<side sheets>>,order today,stock today,memory"
End Sub

' The job is receive_lines or cancel_lines.
Public Sub FinishSelected(ByVal book As Object, ByVal job As String)
    Dim orders As Object, spans As String
    Set orders = MarkedSheet(book, "xlsolver_open_orders")
    If Not orders Is Nothing Then
        If orders.Name = book.ActiveSheet.Name Then spans = SelectedRows()
    End If
    RunJob job, TemplateAnchor(book), spans, "start,open orders,received,memory"
End Sub
