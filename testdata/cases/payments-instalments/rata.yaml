offer: rata
name: Esempio
commodity: power
instalments: true
charges:
  - {code: energy, label: Energia, per: kWh, price: 0.2}
