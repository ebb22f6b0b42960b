/** Node-RED's import takes time with the square of the nodes. Past this many, the editor stands still for seconds. */
export const MANY_NODES = 1000;

/** Node-RED's default `apiMaxLength`. */
export const USUAL_DEPLOY_LIMIT = 5 * 1024 * 1024;
