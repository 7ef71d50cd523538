"""The titles that tables in English, Portuguese and German give their columns.

Case, accents, spaces and punctuation do not count. Among names, the earlier is preferred.
"""

USUAL = {
    "name": (
        "tag, tag no, tag nr, tag number, tag name, tag id, equipment tag, equipment, "
        "equipment name, equipment id, equipment no, equipment number, component, component name, "
        "component id, part, part name, asset, asset name, asset id, asset tag, item name, "
        "unit name, device, nome, equipamento, componente, peça, nome do equipamento, "
        "nome do componente, bezeichnung, benennung, komponente, bauteil, gerät, geraet, "
        "betriebsmittel, aggregat, kennzeichen, kks, akz"
    ),
    "mtbf": (
        "mean time between failures, mean time between failure, tempo médio entre falhas, "
        "tempo médio entre avarias, tmef, mittlerer ausfallabstand, ausfallabstand, "
        "mittlere betriebsdauer zwischen ausfällen, mittlere zeit zwischen ausfällen"
    ),
    "mttf": (
        "mean time to failure, mean time to fail, time to failure, mean life, mean lifetime, "
        "tempo médio até a falha, tempo médio até falha, tempo médio para falha, tmpf, vida média, "
        "mittlere lebensdauer, mittlere zeit bis zum ausfall"
    ),
    "failure_rate": (
        "lambda, λ, failure rates, fail rate, failure frequency, hazard rate, rate of failure, "
        "taxa de falha, taxa de falhas, taxa de avarias, frequência de falhas, ausfallrate, "
        "fehlerrate, ausfallhäufigkeit"
    ),
    "mttr": (
        "repair time, repair times, repair duration, mean repair time, mean repair, "
        "average repair time, avg repair time, repair time mean, active repair time, "
        "time to repair, mean time to repair, mean time to restore, mean time to restoration, "
        "restoration time, corrective maintenance time, corrective maintenance duration, "
        "tempo de reparo, tempo de reparação, tempo médio de reparo, tempo médio para reparo, "
        "tempo médio de reparação, reparo tempo, tmpr, tmr, reparaturzeit, reparaturdauer, "
        "mittlere reparaturzeit, mittlere reparaturdauer, instandsetzungszeit, "
        "instandsetzungsdauer, mittlere instandsetzungszeit"
    ),
    "life_distribution": (
        "failure distribution, distribuição de vida, distribuição de falha, "
        "lebensdauerverteilung, ausfallverteilung"
    ),
    "life_shape": (
        "shape, shape parameter, shape factor, weibull shape, weibull beta, weibull β, "
        "weibull slope, life beta, failure shape, forma, parâmetro de forma, fator de forma, "
        "formparameter, formfaktor, ausfallsteilheit"
    ),
    "life_scale": (
        "scale, scale parameter, eta, η, weibull scale, weibull eta, weibull η, life eta, "
        "failure scale, characteristic life, escala, parâmetro de escala, vida característica, "
        "skalenparameter, charakteristische lebensdauer"
    ),
    "life_location": "weibull location, location parameter, failure free time, ausfallfreie zeit",
    "pm_duration": (
        "pm time, preventive maintenance time, preventive maintenance duration, "
        "duração da preventiva, tempo de preventiva, wartungsdauer, wartungszeit"
    ),
    "delay": "logistic delay, logistics delay, mean logistic delay, mldt, atraso logístico",
    "price": (
        "unit cost, unit price, cost per unit, price per unit, cost/unit, price/unit, cost each, "
        "price each, purchase price, purchase cost, acquisition cost, equipment cost, preço, "
        "preço unitário, preço unit, custo unitário, custo unit, valor unitário, valor unit, "
        "custo de aquisição, preis, stückpreis, stueckpreis, einzelpreis, einheitspreis, "
        "stückkosten, kaufpreis, anschaffungskosten, anschaffungspreis"
    ),
    "repair_cost": (
        "repair costs, cost per repair, cost of repair, corrective maintenance cost, "
        "custo de reparo, custo do reparo, custo de reparação, custo da corretiva, reparo custo, "
        "reparaturkosten, instandsetzungskosten"
    ),
    "pm_cost": "cost per pm, preventive maintenance cost, custo da preventiva",
    "capacity": "capacidade, kapazität, kapazitaet",
    "beta_factor": (
        "β factor, ccf beta, beta ccf, ccf β, ccf factor, common cause factor, common cause beta, "
        "common cause beta factor, fator beta, betafaktor, β faktor"
    ),
}

# Titles that count only where no surer column says the same.
VAGUE = {
    "name": (
        "item, id, model, type, equipment type, component type, part no, part number, code, "
        "description, equipment description, item description, descrição, modelo, tipo, código, "
        "beschreibung, typ, modell"
    ),
    "mttr": "mdt, mean down time",
    "life_distribution": "distribution, distribuição, verteilung",
    "life_shape": "beta, β",
    "price": "cost, costs, capex, capital cost, custo, kosten",
}

# Titles of a failure rate that are its unit.
RATE_UNITS = ("FIT", "FITs", "FPMH")
# Titles that count only beside a unit that fits, as in "Failures per year" and "Alpha (h)".
WITH_A_UNIT = {
    "failure_rate": "failures, falhas, avarias, ausfälle, ausfaelle",
    "life_scale": "alpha, \u03b1, theta, θ",
}

# The columns of a table of failure modes. Among titles for the mode, the earlier is preferred.
OF_MODES = {
    "mode": (
        "failure mode, failure modes, failure mode name, mode of failure, fault mode, "
        "failure mode description, modo de falha, modos de falha, modo de falhas, modo de avaria, "
        "ausfallart, fehlerart, ausfallmodus, fehlermodus, versagensart, failure mode code, "
        "mode name, mode, modes, modo, modus"
    ),
    "hidden": (
        "hidden, hidden failure, is hidden, hidden/evident, evident/hidden, hidden or evident, "
        "unrevealed, oculta, oculto, falha oculta, verdeckt, verdeckter ausfall, verdeckter fehler"
    ),
    "trade": "trade, repair trade, craft, especialidade, gewerk",
    "initial_age": (
        "initial age, age at start, starting age, current age, idade inicial, idade atual, "
        "anfangsalter, startalter"
    ),
}
OF_SPARES = (
    "spare, spare part, spares, spare parts, sobressalente, peça sobressalente, "
    "peça de reposição, ersatzteil"
)
