export { IncidentFrontPage as default } from '@/workshop/incident/front-page';
