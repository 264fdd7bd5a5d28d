Attribute VB_Name = "xlsolver_buttons"
' The template's buttons. xlsolver writes this module, and "xlsolver upgrade" replaces it.
Option Explicit

Public Sub XlsolverRecomputeAll()
    RecomputeTable TemplateAnchor(ThisWorkbook), "all"
End Sub

Public Sub XlsolverRecomputeSelected()
    RecomputeTable TemplateAnchor(ThisWorkbook), SelectedRows()
End Sub

Public Sub XlsolverBuildReport()
    ReportOnTable TemplateAnchor(ThisWorkbook)
End Sub

Public Sub XlsolverImport()
    ImportInto ThisWorkbook, False
End Sub

Public Sub XlsolverImportCount()
    ImportInto ThisWorkbook, True
End Sub

Public Sub XlsolverImportAgain()
    ImportFiles ThisWorkbook, ""
End Sub

Public Sub XlsolverUpdateForecast()
    UpdateForecastOf ThisWorkbook
End Sub

Public Sub XlsolverOrderToday()
    OrderTodayFor ThisWorkbook
End Sub

Public Sub XlsolverSaveOrders()
    SaveOrdersOf ThisWorkbook
End Sub

Public Sub XlsolverReceive()
    FinishSelected ThisWorkbook, "receive_lines"
End Sub

Public Sub XlsolverCancel()
    FinishSelected ThisWorkbook, "cancel_lines"
End Sub
