// A misspelt placeholder
import { api } from '../../api/client.ts'
import { DownloadFile } from '../../api/requests.ts'

const download = new DownloadFile({ params: { fileID: 1 } })
await api.send(download)
