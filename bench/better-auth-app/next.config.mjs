const config = { serverExternalPackages: ["better-auth", "@better-auth/api-key"] };

export default config;
