<?xml version="1.0" encoding="ISO-8859-1"?>
<FlussoMisure cod_flusso="TGL">
  <DatiPdr>
    <cod_pdr>00880000000001</cod_pdr>
    <mese_comp>02/2026</mese_comp>
    <DatiTecnPdr><matr_mis>00123</matr_mis><coeff_corr>1,027235</coeff_corr></DatiTecnPdr>
    <LettureGiornaliere>
      <data_comp>27/02/2026</data_comp><tipo_lettura>E</tipo_lettura>
      <let_tot_prel>000012000</let_tot_prel><let_tot_conv>000012400</let_tot_conv>
    </LettureGiornaliere>
    <LettureGiornaliere>
      <data_comp>28/02/2026</data_comp><tipo_lettura>S</tipo_lettura>
      <let_tot_prel>000012010</let_tot_prel><let_tot_conv>000012411</let_tot_conv>
    </LettureGiornaliere>
  </DatiPdr>
  <DatiPdr>
    <cod_pdr>00880000000002</cod_pdr>
    <DatiLettura><tipo_lettura>A</tipo_lettura><data_racc>26/02/2026</data_racc><let_tot_prel>000000750</let_tot_prel><let_tot_conv/></DatiLettura>
    <DatiTecnPdr><coeff_corr>1.020</coeff_corr></DatiTecnPdr>
  </DatiPdr>
</FlussoMisure>
