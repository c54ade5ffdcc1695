# The publishers' data, added to the offline study. `data:` files are under `data_dir`.
economies:
  us2012:
    make: data:us/BEA_Summary_Make_2012_BeforeRedef.csv
    use: data:us/BEA_Summary_Use_2012_PRO_BeforeRedef.csv
    frequencies: data:us/Database_PPI_freq.xlsx
  us2012_detail:
    make: data:us/BEA_Detail_Make_2012_BeforeRedef.csv
    use: data:us/BEA_Detail_Use_2012_PRO_BeforeRedef.csv
    names: data:us/IOMake_Before_Redefinitions_2017_Detail.xlsx
    # Industries take their summary parent's. List your own file after this one to override it.
    frequencies: [data:us/Database_PPI_freq.xlsx]
  us2012_redefined:  # Afrouzi and Bhattarai's own tables, with the 20 rates that their Table 3 prints
    make: data:us/Detail_Make_2012_AfterRedef_12sch.rda
    use: data:us/Detail_Use_2012_PRO_AfterRedef_12sch.rda
    names: data:us/IOMake_Before_Redefinitions_2017_Detail.xlsx
    frequencies: [data:us/Database_PPI_freq.xlsx, bundled:economies/afrouzi_bhattarai_rates.csv]
  us2007_detail:  # Ghassibe's table, in which a link is a positive cell
    use: data:us/IOUse_Before_Redefinitions_PRO_2007_Detail.xlsx
    frequencies: data:us/Database_PPI_freq.xlsx
  us2021_imports:
    make: data:us/IOMake_Before_Redefinitions_PRO_1997-2023_Summary.xlsx
    use: data:us/IOUse_Before_Redefinitions_PRO_1997-2023_Summary.xlsx
    year: 2021
    imports: data:us/Summary_Import_2021_BeforeRedef_17sch.rda
    frequencies: data:us/Database_PPI_freq.xlsx
  belgium2022: {table: "data:euro/BEL2022ttl.csv"}
  czechia2022: {table: "data:euro/naio_10_cp1700_CZ_2022_dom.json", imports: "data:euro/naio_10_cp1700_CZ_2022_imp.json"}
  euro2014:
    wiod: [AUT, BEL, CYP, DEU, ESP, EST, FIN, FRA, GRC, IRL, ITA, LTU, LUX, LVA, MLT, NLD, PRT, SVK, SVN]
    year: 2014
    published_shares: true

counterfactuals:
  drop_stickiest_3:
    economies: [us2021, us2012, us2012_detail, us2012_redefined, euro2014]
  no_gasoline:
    steps: [{drop_sectors: [GOE]}]
    economies: []  # GOE is a consumption category, which only estimations have

calvo:
  experiments:
    us2012: {sectors: ["211", "333"]}
    us2012_detail: {sectors: ["211000", "333242"]}
    us2012_redefined: {sectors: ["211000", "333242"]}

formation:
  fit_margins: [us2007_detail]  # to the paper's Figure 6b, as the results say

welfare:
  show_sectors:
    us2012: ["321", "532RL", "334"]  # the paper's Figures A.4 to A.6

cascades:
  studies:
    euro2014: [sizes, sectors, extensions]
  commodities:
    euro2014: [B, A01]

import_shocks:
  us_metals_and_cars: {percent: {"331": 50, 3361MV: 25}, economies: [us2021_imports]}

episodes:
  euro_area:
    economy: euro2014
    sample: {start: 2019-01, end: 2024-06}
    money: {file: data:euro/EAdata.xlsx, sheet: data, column: GDP_EA, times: DFGDP_EA}
    prices:
      wages: {sectors: [LU], file: data:euro/EAdata.xlsx, sheet: data, column: WS_EA, over: THOURS_EA}
      # The IMF's indexes are in dollars.
      energy: {sectors: [B], file: data:euro/PNRGINDEXM.csv, over: {file: data:euro/EXUSEU.csv}}
      food: {sectors: [A01], file: data:euro/PFOODINDEXM.csv, over: {file: data:euro/EXUSEU.csv}}
    observed: data:euro/CP0000EZ19M086NEST.csv
    without: {no_commodities: [energy, food]}
    # Hours collapsed in spring 2020, so hourly wages spike. That is no part of the surge.
    peak_from: 2021-07
    repricing_year: 2022
    observed_repricing_rise: 0.04  # Gautier and others (2026)

projections:
  us_sectors: {use: "data:us/industry-production-account-experimental.xlsx", start: 1987, utilisation_adjusted: false}
  us_sectors_adjusted: {use: "data:us/industry-production-account-experimental.xlsx", start: 1987}

estimations:
  us15_extended:
    sample: {start: 1983-01, end: 2008-12}
    model: {specification: extended}
  us15_extended_network:
    model:
      specification: extended
      network: {economy: us2012, bridge: "data:us/PCEBridge_Summary.xlsx", year: 2012}
  us15_extended_no_network:
    model: {specification: extended, intermediate_share: 0}
  us15_extended_2025:
    sample: {start: 1983-01, end: 2025-12}
    model: {specification: extended}
    data:
      rate:
        file: bundled:bundle/us_monthly.csv
        series: FEDFUNDS
        splice: [{file: "data:us/FEDFUNDS.csv", start: 2009-01}]
      hours:
        file: bundled:bundle/us_monthly.csv
        series: AWHI
        splice: [{file: "data:us/AWHI.csv", start: 2009-01}]
      population:
        file: bundled:bundle/us_monthly.csv
        series: CNP16OV
        splice: [{file: "data:us/CNP16OV.csv", start: 2009-01}]
        interpolate: true  # 2025-10 was never published
      leave_out: [{start: 2020-03, end: 2020-12}]
  ea12:
    sample: {start: 2015-01, end: 2024-12}
    model: {specification: extended}
    data:
      sectors: bundled:dsge/ea12_sectors.csv
      layout: series
      prices: data:euro/hicp_prices_2024.RData
      seasonally_adjust: [inflation]
      weights: sample
      shares: data:euro/hicp_itemweights_2024.RData
      select: {shares: {geo: EA}}
      rate: {file: "data:euro/EAdata.xlsx", sheet: data, series: IRT3M_EACC}
      hours: {file: "data:euro/EAdata.xlsx", sheet: data, series: THOURS_EA}
      total_consumption: {file: "data:euro/EAdata.xlsx", sheet: data, series: HFCE_EA}
      population: null  # the trends absorb its growth
      leave_out: [{start: 2020-03, end: 2021-06}]  # lockdowns lasted into 2021
  # The paper's model, as replications.
  us15:
    sample: {start: 1983-01, end: 2008-12}
  us15_network:
    model:
      network: {economy: us2012, bridge: "data:us/PCEBridge_Summary.xlsx", year: 2012}
  us15_no_network:
    model: {intermediate_share: 0}
  us15_2025:
    sample: {start: 1983-01, end: 2025-12}
    data:
      population: {file: "data:us/CNP16OV.csv"}
      allow_missing: true  # the bundled rate and hours end in 2022-09
      leave_out: [{start: 2020-03, end: 2020-12}]
  us50:
    in_default_run: false
    data:
      sectors: bundled:dsge/us50_sectors.csv
      weights: sample
      frequencies: data:us/Database_Match_ELI_NIPA.xlsx
      prices: data:us/itable_2.4.4U_price_monthly.xlsx
      quantities: data:us/itable_2.4.3U_quantity_monthly.xlsx
      nominal: data:us/itable_2.4.5U_nominal_monthly.xlsx

splits:
  us50:
    estimation: us15_extended_2025
    sectors: bundled:dsge/us50_sectors.csv
    prices: data:us/itable_2.4.4U_price_monthly.xlsx
    quantities: data:us/itable_2.4.3U_quantity_monthly.xlsx
    nominal: data:us/itable_2.4.5U_nominal_monthly.xlsx
    published:
      name: San Francisco Fed
      file: data:us/shapiro_supply_demand_pce.csv
      columns:
        supply: SHAPIRO_HEADLINE_YOY_SUPPLY
        demand: SHAPIRO_HEADLINE_YOY_DEMAND
        ambiguous: SHAPIRO_HEADLINE_YOY_AMBIG

analysis:
  estimations:
    us15_extended_no_network: {counterfactuals: []}
    us15_extended_2025:
      window: {start: 2021-01, end: 2023-12}
      counterfactuals: [no_network, same_frequency, no_gasoline]
    us15_no_network: {counterfactuals: []}
    us15_2025:
      window: {start: 2021-01, end: 2023-12}
      counterfactuals: [no_network, same_frequency, no_gasoline]
  comparisons:
    network_extended: [us15_extended_network, us15_extended, us15_extended_no_network]
    network: [us15_network, us15, us15_no_network]

evidence:
  observed: [us15, us50]  # only their data are used: no sampler runs for these
  simulations:
    calibrated50: {estimation: us50}
  ingredients: [simulated15, us50]

report:
  first: [us2012, euro_area, us15_extended_2025, us_sectors]
