export const PROJECT_FILE = "moskit.json";
