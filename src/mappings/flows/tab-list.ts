/** The tab's environment variable that lists the keys of the mappings imported onto it. The editor keeps those. */
export const TAB_LIST = 'GEVI_IMPORTED_MAPPINGS';
