export type { SiteResponseInput } from './schema.js';
export { type SiteMotion, type SiteResponseResult, type SiteSublayer, siteResponse } from './site-response.js';
