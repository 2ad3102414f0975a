offer: plain
name: Esempio
commodity: power
charges:
  - {code: energy, label: Energia, per: kWh, price: 0.2}
