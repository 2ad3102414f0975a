<RicevutaConsegna><NomeFile>IT01234567897_0A004.xml.p7m</NomeFile></RicevutaConsegna>
