<Document><BkToCstmrStmt><Stmt>
<Ntry><Amt Ccy="EUR">96.27</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2026-08-27</Dt></BookgDt>
<NtryDtls><TxDtls><Refs><EndToEndId>2026-001202-1</EndToEndId></Refs><RtrInf><Rsn><Cd>AM04</Cd></Rsn></RtrInf></TxDtls></NtryDtls></Ntry>
<Ntry><Amt Ccy="EUR">200.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2026-08-24</Dt></BookgDt>
<NtryDtls><TxDtls><RmtInf><Ustrd>Acconto 2026-001203</Ustrd></RmtInf></TxDtls></NtryDtls></Ntry>
<Ntry><Amt Ccy="EUR">110.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2026-08-25</Dt></BookgDt>
<NtryDtls><TxDtls><RltdPties><Dbtr><Nm>Studio Esempio</Nm></Dbtr></RltdPties><RmtInf><Ustrd>luce</Ustrd></RmtInf></TxDtls></NtryDtls></Ntry>
</Stmt></BkToCstmrStmt></Document>
