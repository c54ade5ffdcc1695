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
  euro2014_all:
    wiod: [AUT, BEL, CYP, DEU, ESP, EST, FIN, FRA, GRC, IRL, ITA, LTU, LUX, LVA, MLT, NLD, PRT, SVK, SVN]
    year: 2014
    keep: all
    steps:
      - split_sectors:
          B:
            OIL: {name: Crude oil, buyers: [C19]}
            GAS: {name: Natural gas}
            B: {name: Ores and quarrying, buyers: [B, C23, C24, C25, F]}
      - set_consumption_shares: {sectors: [L68], share: 0.07}
      - set_consumption_shares:
          - {sectors: [B, OIL, GAS, C19, D35], share: 0.1}
          - {sectors: [A01, A02, A03, C10-C12], share: 0.2}
      - set_frequencies: {B: 1, OIL: 1, GAS: 1, C19: 1}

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
  euro_surge:
    economy: euro2014_all
    sample: {start: 2005-01, end: 2025-08}
    warm_up: 36
    base_year: 2014
    wages:  # pay per head
      file: &accounts data:euro/EAdata.xlsx
      sheet: data
      column: WS_EA
      plus: ESC_EA
      over: EMP_EA
      trend: 0.0045  # the growth of output per head in 2000-2019
      bridge: {start: 2020-01, end: 2021-08}  # furlough distorts 2020Q1 to 2021Q2
    prices:
      oil:
        sectors: [OIL]
        file: &commodities data:euro/CMO-Historical-Data-Monthly.xlsx
        sheet: Monthly Prices
        column: Crude oil, Brent
        over: &dollars {file: *accounts, sheet: data, column: ERUS_EA}
      gas:
        sectors: [GAS]
        file: *commodities
        sheet: Monthly Prices
        column: Natural gas, Europe
        over: *dollars
      food: {sectors: [A01], file: data:euro/PFOODINDEXM.csv, over: *dollars}
    observed: data:euro/CP0000EZ19M086NEST.csv
    estimate: {training: {start: 2005-01, end: 2019-12}, free: [gas, food, input_elasticity]}
    baseline: surprise
    persistence: 1
    parts: nominal
    variants: [first_buyers, flexible]
    without: {no_commodities: [oil, gas, food]}
    # A fixed basket. Price changes are between the median rise and cut without sales.
    parameters: {consumption_elasticity: 0, default_sd: 0.075}
    numerics: {lookahead: 24, tolerance: 0.0005, grid_width: 3}
    windows:
      surge: {start: 2020-01, end: 2024-06}
      later: {start: 2024-07, end: 2025-08}
    peak_from: 2021-07
    repricing_year: 2022
    observed_repricing_rise: 0.04  # Gautier and others (2026)
    checks:
      core:
        file: *accounts
        sheet: data
        column: HICPNEF_EA
        excluding: [B, OIL, GAS, C19, D35, A01, A02, A03, C10-C12]
      energy: {file: *accounts, sheet: data, column: HICPNG_EA, sectors: [OIL, GAS, C19, D35]}
      food: {file: &hicp data:euro/hicp_prices_2024.RData, column: FOOD, sectors: [A01, A02, A03, C10-C12]}
      # The HICP's twelve divisions.
      groceries: {file: *hicp, column: CP01, sectors: [A01, A03, C10-C12]}
      alcohol_and_tobacco: {file: *hicp, column: CP02, sectors: [C10-C12]}
      clothing: {file: *hicp, column: CP03, sectors: [C13-C15]}
      housing_and_utilities: {file: *hicp, column: CP04, sectors: [L68, D35, GAS, E36, E37-E39, F]}
      furnishings: {file: *hicp, column: CP05, sectors: [C27, C31_C32, T]}
      health: {file: *hicp, column: CP06, sectors: [C21, Q]}
      transport: {file: *hicp, column: CP07, sectors: [C19, C29, C30, G45, H49, H50, H51, H52]}
      communication: {file: *hicp, column: CP08, sectors: [H53, J61]}
      recreation: {file: *hicp, column: CP09, sectors: [C26, J58, J59_J60, N, R_S]}
      education: {file: *hicp, column: CP10, sectors: [P85]}
      restaurants_and_hotels: {file: *hicp, column: CP11, sectors: [I]}
      miscellaneous: {file: *hicp, column: CP12, sectors: [K64, K65, K66, R_S]}
    note: >-
      The recipe's structure was chosen knowing the surge, and its bridge over furlough uses
      hindsight. The sectors of each check are model-labelled.
  # The paper's own recipe, as a replication.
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
    us15_extended:
      alternative_priors: &alternatives
        flatter_slopes: {slope: {mean: 0.2, sd: 0.15}}
        steeper_slopes: {slope: {mean: 1, sd: 0.5}}
        flexible_wages: {wage_stickiness: {fixed: 0}}
        estimated_wage_stickiness: {wage_stickiness: {family: beta, mean: 0.9, sd: 0.05}}
    us15_extended_no_network: {counterfactuals: []}
    us15_extended_2025:
      alternative_priors: *alternatives
      evaluation:
        start: 2008-12
        end: 2024-12
        survey:
          file: data:us/SPF_Median_PCE_Level.xlsx
          prices: {file: "bundled:bundle/us_recent.csv", series: PCEPI}
      conditional_forecasts:
        dearer_gasoline:  # percent above December 2025's price
          paths: {"price[GOE]": [7, 14, 20, 20, 20, 20, 20, 20, 20, 20, 20, 20]}
          shocks: ["supply[GOE]"]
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
  first: [us2012, euro_surge, us15_extended_2025, us_sectors, us50]
  titles:
    us2012: US, 2012 table
    euro_surge: Euro area, 2005-2025
    us15_extended_2025: US, 1983-2025
    ea12: Euro area, 2015-2024
    belgium2022: Belgium, 2022 table
    czechia2022: Czechia, 2022 table
