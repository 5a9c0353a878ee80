/** Where each data set lies in the folder that Ragonnet et al. published. */
export const STUDY_FILES = {
  reports: "owid.parquet",
  population: "population.parquet",
  mobility: "mobility/mobility.parquet",
  schools: "school-closure/school_closure.parquet",
  surveys: "school-closure/serodata_national.csv",
  sequences: "gisaid-voc/gisaid_variants_statistics_prepared.csv",
  analysed: "gisaid-voc/gisaid_name_map.json",
  /** A folder, with `ISO3/SETTING.csv` for each country and setting. */
  contacts: "social-mixing/conmat_outputs",
} as const;
