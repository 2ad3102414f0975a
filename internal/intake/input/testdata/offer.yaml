offer: esempio
name: Luce più semplice
code: 000123
commodity: power
for: home
max_annual: 20000
term: 2027-06-30
late_points: 2.5
bill_every: 2
exit_fees: Nessun onere di recesso
instalments: true
confirm_thresholds: yearly
notes:
  - "Mix energetico: 100% rinnovabile"
charges:
  - code: energy
    label: Energia
    per: kWh
    bands: [F1, F23]
    price: {F0: 0.130, F1: 0.140, F23: PUN * (1 + lambda) + 0.01}
    months: 1-12
    up_to: 10000
  - {code: hours, label: Energia oraria, per: kWh, price: "min(PUN, 0.2)", bands: hourly, quantity: gross, months: 13-}
  - {code: losses, label: Perdite, per: kWh, price: 0.129, quantity: losses, months: 3, above: 500}
  - {code: debit, label: Sconto, per: month, price: -1, when: direct_debit, from: 2026-01, until: 2026-12}
