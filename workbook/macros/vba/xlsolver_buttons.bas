Attribute VB_Name = "xlsolver_buttons"
' The template's buttons. xlsolver writes this module, and "xlsolver upgrade" replaces it.
Option Explicit

Public Sub XlsolverRecomputeAll()
    RecomputeTable TemplateAnchor(), "all"
End Sub

Public Sub XlsolverRecomputeSelected()
    RecomputeTable TemplateAnchor(), SelectedRows()
End Sub

Public Sub XlsolverBuildReport()
    ReportOnTable TemplateAnchor()
End Sub
