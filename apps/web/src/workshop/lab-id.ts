/** What may go into a path on the lab server, which alone knows the labs that exist. */
export const LAB_ID = /^[a-z][a-z\d-]{0,39}$/;
