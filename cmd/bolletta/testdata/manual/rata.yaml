offer: rata
name: Luce Rata Fissa
code: 000000ESFML01XX00000000000000003
commodity: power
term: 24
exit_fees: Nessuno
instalments: true
charges:
  - {code: energy, label: Prezzo energia, per: kWh, price: 0.14}
  - {code: sales, label: Quota fissa, per: year, price: 120}
