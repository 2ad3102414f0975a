<RicevutaScarto><NomeFile>IT01234567897_0A007.xml.p7m</NomeFile>
<ListaErrori><Errore><Codice>00311</Codice><Descrizione>CodiceDestinatario non valido</Descrizione></Errore></ListaErrori></RicevutaScarto>
