Attribute VB_Name = "xlsolver_week"
' The week's jobs, for the buttons and the ribbon alike.
' xlsolver writes this module, and "xlsolver upgrade" replaces it.
Option Explicit
Option Private Module

Private Const FIRST_PASTED_ROW As Long = 4

Public Sub ImportInto(ByVal book As Object, ByVal fromCountSheet As Boolean)
    Dim path As String
    If Not (fromCountSheet And HasPastedCount(book)) Then
        path = PickedFile()
        If path = "" Then Exit Sub
    End If
    RunJob "import_file", TemplateAnchor(book), path, "start,sales,stock count"
End Sub

Private Function HasPastedCount(ByVal book As Object) As Boolean
    Dim sheet As Object, block As Object
    Set sheet = MarkedSheet(book, "xlsolver_stock_count")
    If sheet Is Nothing Then Exit Function
    Set block = FilledRange(sheet)
    HasPastedCount = block.Row + block.Rows.Count > FIRST_PASTED_ROW
End Function

Public Sub UpdateForecastOf(ByVal book As Object)
    RunJob "update_forecast", TemplateAnchor(book), "", "start,<<side sheets>>,chart data"
End Sub

Public Sub OrderTodayFor(ByVal book As Object)
    RunJob "order_today", TemplateAnchor(book), "", "start,<<side sheets>>,order today"
End Sub

Public Sub SaveOrdersOf(ByVal book As Object)
    RunJob "save_orders", TemplateAnchor(book), book.FullName, "start,suppliers,open orders,order today"
End Sub
