<?xml version="1.0" encoding="UTF-8"?>
<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab idMso="TabData">
        <group id="xlsolver" label="xlsolver">
          <button id="xlsolverImport" label="Import" size="large" imageMso="FileOpen"
                  onAction="XlsolverRibbonImport"
                  supertip="Take in your exports: items, stock, sales, open orders and suppliers."/>
          <button id="xlsolverUpdateForecast" label="Update forecast" size="large" imageMso="Refresh"
                  onAction="XlsolverRibbonUpdateForecast"
                  supertip="Forecast each SKU from the sales, and find its min and max."/>
          <button id="xlsolverOrderToday" label="Order today" size="large" imageMso="TableInsert"
                  onAction="XlsolverRibbonOrderToday"
                  supertip="List what to order from each supplier."/>
          <button id="xlsolverSaveOrders" label="Save purchase orders" size="large" imageMso="FileSave"
                  onAction="XlsolverRibbonSaveOrders"
                  supertip="Write the purchase orders as edited, and add them to Open orders."/>
          <button id="xlsolverRecompute" label="Recompute table" size="large" imageMso="CalculateNow"
                  onAction="XlsolverRibbonRecompute"
                  supertip="Find the best policy for each SKU in the table under the cursor."/>
          <button id="xlsolverReport" label="Build report" size="large" imageMso="ChartInsert"
                  onAction="XlsolverRibbonReport"
                  supertip="Make a report from the table under the cursor, and open it."/>
          <button id="xlsolverTemplate" label="New template" size="large" imageMso="FileNew"
                  onAction="XlsolverRibbonTemplate"
                  supertip="Start a new workbook with buttons: an empty one, or the example."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
