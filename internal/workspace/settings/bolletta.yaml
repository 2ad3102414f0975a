# The settings of a bolletta workspace. Only the supplier is required; what is
# commented out shows its default, or an example where there is none.

supplier:                          # made up: put your own here before billing anybody
  name: Energia Esempio S.p.A.
  vat_number: "01234567897"
  address: Via dell'Esempio 1
  postcode: "20100"
  city: Milano
  province: MI
  # tax_code: "01234567897"
  # phone: 800 000 000
  # email: clienti@example.com
  # website: www.example.com
  # complaints: reclami@example.com
  # iban: IT60X0542811101000000123456
  # how_to_pay: Puoi pagare anche in posta o in tabaccheria.
  # self_reading: Negli ultimi quattro giorni del mese, su www.example.com.
  # notes: [Un testo stampato su ogni bolletta.]
  # complaints_address: Casella postale 1, 20100 Milano (MI)
  # details_url: https://www.example.com/bollette/{number}
  # suspension_costs: 25 € per la sospensione e 25 € per la riattivazione.
  # fuel_mix:                      # percent; also of: offer, with offer: ID
  #   - {of: supplier, year: 2024, renewables: 60, coal: 5, gas: 30, oil: 1, nuclear: 1, other: 3}
  #   - {of: national, year: 2024, renewables: 50, coal: 2, gas: 43, oil: 1, other: 4}
  # messages:                      # on the bills dated from one day to another
  #   - {from: 2026-08-01, to: 2026-08-31, text: Il testo pubblicato da ARERA.}
  # regime: RF01                   # this and the next two are for FatturaPA
  # rea: {office: MI, number: "1234567", capital: 100000, sole_shareholder: no, in_liquidation: no}
  # legal_references: {N2.2: Fuori campo IVA}

## Documents
# numbering:
#   prefix: E                      # E2026-000001; none by default
#   first: 1                       # the first number, to follow on from another system
# bill:
#   colour: "#0B6E4F"
#   logo: logo.png                 # PNG or JPEG; wording goes in templates/wording.yaml
# einvoice:
#   since: 2026-09-01              # the date of the first invoice to hand over
#   folder: sdi                    # every run writes the new FatturaPA files here; needs since
#   first_counter: "00001"         # as in a file's name, to follow on from another system

## Bills to customers
# mail:                            # off until set; the password goes in $BOLLETTA_MAIL_PASSWORD
#   server: smtp://mail.example.com:587   # STARTTLS, or smtps:// for port 465
#   from: bollette@example.com
#   since: 2026-09-01              # earlier documents are never mailed
#   per_minute: 300
#   timeout: 30s                   # for the server's answer to one message
#   time_limit: 2h                 # for all the mail of one run; the rest waits
# post:
#   since: 2026-09-01              # earlier documents are never posted; mail.since by default

## Where things are kept
# database: bolletta.db            # on a local disk, never a network share; or a PostgreSQL URL
# documents: out                   # or another folder, or an s3:// URL

## The night
# schedule: 30 3 * * *             # for the daemon, in Italian time
# inbox_settle: 1s                 # a file that changes within this time is left for the next run
# decimal: comma                   # or point: what 1.234 means in the inbox, as --decimal; off until set
# lock_wait: 1m                    # how long a command waits for another to end
# approval: no                     # yes: a run only prepares, until `run --approve DIGEST`
# brake:                           # stop before numbering; off until set
#   price_percent: 30              # if the average price moves more than this from the last run's
#   held_percent: 10               # if more than this share of the contracts due is held
# notify: [mail, -s, bolletta, billing@example.com]   # gets the summary when a person should look
# log:
#   format: text                   # or json
#   level: info                    # debug, info, warn or error
# metrics:
#   file: /var/lib/bolletta-metrics/bolletta.prom   # Prometheus text, in a folder that the collector may enter
#   listen: 127.0.0.1:9464         # served by the daemon

## Consumption
# estimate_after_days: 15          # a month without a real reading is estimated from this day after it
# implausible_times: 5             # a month is held if it is this many times the expected,
# implausible_kwh: 1000            # and also this much above it
# implausible_smc: 500
# typical: {home_kwh: 2700, home_smc: 1400, business_kwh: 10000, business_smc: 2000}
# typical_by_zone:                 # by climate zone; none by default
#   B: {home_smc: 600}

## Instalments and late payment
# revised_review: yes
# supero_review: yes
# extraordinary_review: yes
# extraordinary_times: 1.2
# payments_from: 2026-01-01        # documents dated earlier count as paid; none by default
# late_interest: yes
# least_interest: 1.00             # after closing, less interest than this gets no document
# credit_indemnities: no           # turn on when you go live: late invoices owe the customer an indemnity

## Direct debits; off until set. They need payments_from and supplier.iban
# debits:
#   creditor_id: IT91ZZZ0000001234567897
#   cuc: 0000000X                  # from the bank
#   since: 2026-01-01              # no document dated earlier is collected
#   format: cbi                    # or cbi_bare, or pain.008
#   lead_days: 3                   # how long before a collection the bank wants its file

## Conventions in which suppliers differ
# part_month: year                 # days / 365 of a yearly price; or month: a twelfth × days / days of the month
# tv_licence_by: issue             # the instalments due by the invoice's date; or period: those of the months billed
# excise_exemption: month          # 150 and 220 kWh a month; or days: × 12 × days supplied / 365

## Assumptions that no source confirms
# heating_shares: [18, 15, 12, 7, 4, 3, 2, 2, 3, 6, 12, 16]
# join_part_month: yes             # a first part month counts with month 1 of the supply
# bill_measured_peak: yes          # above 30 kW and in MT, unless the contract has a billed_power
# scale_excise_exemption: yes      # in a part month
# sardinia_gas_area: area6
# interest_nature: N1
# indemnity_nature: N1
# tv_licence_nature: N2.2
# closing_indemnity: {first: 4, step: 2, most: 22}
