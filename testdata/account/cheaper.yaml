offer: flat
name: Esempio
commodity: power
charges:
  - {code: energy, label: Energia, per: kWh, price: 0.10}
