export { buildMesh, type MeshData } from './build.js';
export type { MeshSpec } from './schema.js';
