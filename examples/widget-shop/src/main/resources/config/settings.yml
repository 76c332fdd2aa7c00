# An environment variable overrides each of these: PORT, MONGODB_URI, RESERVED_NAMES and so on.
host: 127.0.0.1
port: 8080
data_dir: ./data
mongo_port: 0
reserved_names: [admin]
