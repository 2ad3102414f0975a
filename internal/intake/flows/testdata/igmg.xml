<?xml version="1.0" encoding="UTF-8"?>
<FlussoIGMG>
  <DatiPdR>
    <cod_PdR>00880000000001</cod_PdR>
    <data_misura>12/02/2026</data_misura>
    <Post-int><matr_mis>NEW1</matr_mis><coeff_corr>1,000000</coeff_corr><let_misuratore>000000000</let_misuratore></Post-int>
    <Pre-int><matr_mis>OLD1</matr_mis><coeff_corr>1,027235</coeff_corr><let_misuratore>000011900</let_misuratore></Pre-int>
  </DatiPdR>
</FlussoIGMG>
