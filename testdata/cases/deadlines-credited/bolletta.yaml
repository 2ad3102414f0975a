supplier: {name: Energia Esempio S.p.A., vat_number: "01234567897", address: Via Esempio 1, postcode: "20100", city: Milano, province: MI}
credit_indemnities: yes
