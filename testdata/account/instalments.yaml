offer: rata
name: Esempio a Rata
commodity: power
charges:
  - {code: energy, label: Energia, per: kWh, price: 0.50}
instalments: true
