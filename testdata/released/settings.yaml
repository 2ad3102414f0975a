supplier:
  name: Energia Esempio S.p.A.
  vat_number: "01234567897"
  address: Via dell'Esempio 1
  postcode: "20100"
  city: Milano
  province: MI
  tax_code: "01234567897"
  phone: 800 000 000
  email: clienti@example.com
  website: www.example.com
  complaints: reclami@example.com
  iban: IT60X0542811101000000123456
  how_to_pay: Con bonifico, indicando il numero della bolletta.
  self_reading: Negli ultimi quattro giorni del mese, su www.example.com.
  notes: [Un testo stampato su ogni bolletta.]
numbering:
  prefix: E
  first: 1
bill:
  colour: "#0B6E4F"
  logo: logo.png
database: bolletta.db
documents: out
schedule: 30 3 * * *
inbox_settle: 1s
lock_wait: 1m
approval: no
brake:
  price_percent: 30
  held_percent: 10
notify: [mail, -s, bolletta, billing@example.com]
log:
  format: text
  level: info
metrics:
  file: bolletta.prom
  listen: 127.0.0.1:9464
estimate_after_days: 15
implausible_times: 5
implausible_kwh: 1000
implausible_smc: 500
typical: {home_kwh: 2700, home_smc: 1400, business_kwh: 10000, business_smc: 2000}
typical_by_zone:
  B: {home_smc: 600}
supero_review: yes
extraordinary_review: yes
extraordinary_times: 1.2
late_interest: yes
credit_indemnities: no
heating_shares: [18, 15, 12, 7, 4, 3, 2, 2, 3, 6, 12, 16]
join_part_month: yes
bill_measured_peak: yes
scale_excise_exemption: yes
sardinia_gas_area: area6
interest_nature: N1
indemnity_nature: N1
tv_licence_nature: N2.2
closing_indemnity: {first: 4, step: 2, most: 22}
