offer: gas
name: Gas Flex
code: 000000GSVML01XX00000000000000002
commodity: gas
term: 12
exit_fees: Nessuno
charges:
  - {code: gas, label: Prezzo gas, per: Smc, price: PSV + 0.10, pcs: true}
  - {code: sales, label: Quota fissa, per: year, price: 120}
