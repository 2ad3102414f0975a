<?xml version="1.0" encoding="UTF-8"?>
<FlussoMisure xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" CodFlusso="PNO">
  <IdentificativiFlusso>
    <PIvaUtente>01234567897</PIvaUtente>
    <PIvaDistributore>00000000000</PIvaDistributore>
    <CodContrDisp>DP0000</CodContrDisp>
  </IdentificativiFlusso>
  <DatiPod>
    <Pod>IT001E00000001</Pod>
    <MeseAnno>02/2026</MeseAnno>
    <DatiPdp><Trattamento>F</Trattamento><Tensione>400</Tensione><Ka>25,000</Ka><Kr>20,000</Kr><Kp>25,000</Kp></DatiPdp>
    <Misura xsi:type="DettaglioMisura">
      <Raccolta>P</Raccolta><TipoDato>E</TipoDato><Validato>S</Validato>
      <EaF1>1200,500</EaF1><EaF2>800,000</EaF2><EaF3>950,250</EaF3>
      <ErF1>300,000</ErF1><ErF2>120,000</ErF2><ErF3>99,000</ErF3>
      <PotF1>1,200</PotF1><PotF2>1,500</PotF2><PotF3>0,400</PotF3>
    </Misura>
  </DatiPod>
  <DatiPod>
    <Pod>IT001E00000002</Pod>
    <DataMisura>27/02/2026</DataMisura>
    <DatiPdp><Trattamento>M</Trattamento><Ka>1,000</Ka><Kr>1,000</Kr><Kp>1,000</Kp></DatiPdp>
    <Misura>
      <TipoDato>A</TipoDato><Validato>N</Validato><PotMax>2,750</PotMax>
      <EaF1/><EaM>4321,000</EaM>
    </Misura>
  </DatiPod>
</FlussoMisure>
